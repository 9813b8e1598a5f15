10 REM first
20 PRINT "second";1.5
30 STOP
