10 DIM n(2): LET n(2)=2.5: POKE 40000,7
20 SAVE "prog" LINE 9: SAVE "numbers" DATA n(): SAVE "byte" CODE 40000,1
30 PRINT "saved": SAVE "missing" DATA m$()
