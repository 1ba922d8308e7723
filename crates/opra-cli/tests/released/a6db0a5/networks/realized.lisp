; name: corner
; verdict: realizable
; - checked exactly; open constraints hold by 27.160°. Rounded for reading:
; - A = (-15.000000, -3.000000) heading  42.5104°
; - B = (21.000000, 30.000000) heading 132.5104°
; - C = (-29.000000, 48.000000) heading 285.3501°
((A 0_2 B)
 (A 1_0 C)
 (B 1_1 C))
