10 PRINT "one": STOP: PRINT "two"
20 PRINT a: PRINT "three"
