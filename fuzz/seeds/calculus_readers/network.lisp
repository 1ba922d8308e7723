((A B (l r) C) (B C ? |d|))
