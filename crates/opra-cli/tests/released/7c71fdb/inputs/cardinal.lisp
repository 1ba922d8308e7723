((A N B) (B (E SE) C))
