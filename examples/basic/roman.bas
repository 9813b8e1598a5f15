10 REM Roman numerals. 0 ends.
20 DIM worth(12),sign$(12)
30 FOR i=0 TO 12:READ worth(i),sign$(i):NEXT
40 INPUT "Number";n
50 IF n=0 THEN END
60 IF n<0 OR n>3999 OR n<>INT(n) THEN PRINT "Only whole numbers up to 3999":GOTO 40
70 FOR i=0 TO 12
80 WHILE n>=worth(i):PRINT sign$(i);:n=n-worth(i):WEND
90 NEXT
100 PRINT:GOTO 40
110 DATA 1000,M,900,CM,500,D,400,CD,100,C,90,XC,50,L,40,XL,10,X,9,IX,5,V,4,IV,1,I
