((O A l B) (O B l C) (O C l A) (A B r C))
