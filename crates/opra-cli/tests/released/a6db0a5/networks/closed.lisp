; name: open
; verdict: closed
((A 0_4 B)
 (A (0_2 0_4) |c d|)
 (B (0_2 0_4) |c d|)
 (lone s_0 lone))
