((a rrllp b) (b rrllp c) (a (rrll+ rrll-) c)) ((a lllla b) (b rrllp c))
