((a ells b) (b ells c) (a sese c)) ((a ells b) (b rrll c))
