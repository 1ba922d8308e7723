(def-calculus "x" :identity-relation s_0 :base-relations (0_1 2_3)
 :converse-operation ((0_1 1_0))
 :composition-operation ((0_1 2_3 (1_1 s_3))))
