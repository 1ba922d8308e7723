; name: three
((A 0_0 B)
 (B (1_4 2_4) C))
