((O A l B) (O B l C) (O C l A) (A B r C)) ((A B (l r) C) (B C i D) (A A dou D))
