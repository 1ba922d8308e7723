((a ffbb b) (b ffbb c) (a bbff c)) ((a rr?? b) (b efbs c))
