; name: cycle
; verdict: inconsistent
; - the triangle C, A, B leaves no relation from C to B
((C () B)
 (A s_0 A)
 (D s_0 D))
