((A NE B) (B NE C) (A (N E) C)) ((A N B) (B (E SE) C))
