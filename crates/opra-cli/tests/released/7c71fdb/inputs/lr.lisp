((A B l |c d|) (B |c d| (r f) D))
