; name: cycle
; verdict: inconsistent
; - the triangle C, A, B leaves no relation from C to B
; - these 3 of its 4 constraints are enough
((A 0_4 B)
 (B 0_4 C)
 (C 0_4 A))
