((A B 1_5 C) (B C 1_5 D) (A B 0_4 D)) ((A B 3_5 C) (B C 2_5 D))
