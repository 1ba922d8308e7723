; name: lr
; verdict: realizable
; - checked exactly. Rounded for reading:
; - A = (-2, 50)
; - B = (-26, 37)
; - c d = (4, 24)
; - D = (-3, -20)
((A B l |c d|)
 (B |c d| r D))
