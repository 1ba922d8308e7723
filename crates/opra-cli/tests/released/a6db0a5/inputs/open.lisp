((A 0_4 B) (B (0_2 0_4) |c d|) (lone s_0 lone))
