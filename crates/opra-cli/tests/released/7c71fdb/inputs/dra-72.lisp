((a ells b) (b rr?? c))
