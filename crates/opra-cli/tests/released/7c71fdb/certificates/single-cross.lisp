((A B 1 C) (B A 1 C)) ((A B 1 C) (B C 2 D))
