10 REM What protected loaders put in their lines: control codes anywhere, and a false hidden number after a name.
20 \{8}\{8}\{0}PRINT \{8}1\{12}+\{1}2
30 LET rr=21: DEF FN f(x,a$)=x+LEN a$
40 LET p=PEEK 23637+256*PEEK 23638+7: FOR i=0 TO 5: READ b: POKE p+i,b: NEXT i: DATA 14,0,0,53,0,0
50 PRINT rr\{32}\{32}\{32}\{32}\{32}\{32}+1
60 PRINT FN f(\{8}2,"abc")
