; AMSDOS: |DIR, |ERA, |REN, |USER, |DRIVE, |TAPE and |DISC.
	include "cpc.inc"
	include "amsdos.inc"

main:
	call echo
	MAKE "one",10
	MAKE "two.a",10
	MAKE "three.b",20000
	SHOW "-- |DIR"
	BAR "DIR",0
	SHOW "-- |DIR,'t*.*'"
	STRING 0,"t*.*"
	BAR "DIR",1
	SHOW "-- |DIR,'*'"
	STRING 0,"*"
	BAR "DIR",1
	SHOW "-- |DIR,'3:'"
	STRING 0,"3:"
	BAR "DIR",1
	SHOW "-- |DIR,'.x'"
	STRING 0,".x"
	BAR "DIR",1
	ld a,2
	call SCR_SET_MODE
	SHOW "-- |DIR"
	BAR "DIR",0
	ld de,buf
	call CAS_CATALOG
	ld a,0
	call SCR_SET_MODE
	SHOW "-- |DIR"
	BAR "DIR",0
	ld de,buf
	call CAS_CATALOG
	ld a,1
	call SCR_SET_MODE
	SHOW "-- |ERA"
	BAR "ERA",0
	SHOW "-- |ERA,'x*.*'"
	STRING 0,"x*.*"
	BAR "ERA",1
	SHOW "-- |ERA,'one'"
	STRING 0,"one"
	BAR "ERA",1
	SHOW "-- |REN,'two.a','one.bin'"
	STRING 1,"two.a"
	STRING 0,"one.bin"
	BAR "REN",2
	SHOW "-- |REN,'new','nil'"
	STRING 1,"new"
	STRING 0,"nil"
	BAR "REN",2
	SHOW "-- |REN,'new.*','one.bin'"
	STRING 1,"new.*"
	STRING 0,"one.bin"
	BAR "REN",2
	SHOW "-- |REN,'b:new','one.bin'"
	STRING 1,"b:new"
	STRING 0,"one.bin"
	BAR "REN",2
	SHOW "-- |REN,'12:new','one.bin'"
	STRING 1,"12:new"
	STRING 0,"one.bin"
	BAR "REN",2
	SHOW "-- |USER,16"
	NUMBER 0,16
	BAR "USER",1
	SHOW "-- |USER,12"
	NUMBER 0,12
	BAR "USER",1
	ld de,buf
	call CAS_CATALOG
	SHOW "-- |USER,0"
	NUMBER 0,0
	BAR "USER",1
	SHOW "-- |DRIVE,'a'"
	STRING 0,"a"
	BAR "DRIVE",1
	SHOW "-- |DRIVE,'c'"
	STRING 0,"c"
	BAR "DRIVE",1
	SHOW "-- |ERA,'t????.*'"
	STRING 0,"t????.*"
	BAR "ERA",1
	ld de,buf
	call CAS_CATALOG
	SHOW "-- |TAPE.IN"
	BAR "TAPE.IN",0
	BYTES "CAS IN OPEN",CAS_IN_OPEN,1
	BYTES "CAS OUT OPEN",CAS_OUT_OPEN,1
	BYTES "CAS CATALOG",CAS_CATALOG,1
	SHOW "-- |DISC,1"
	NUMBER 0,1
	BAR "DISC",1
	SHOW "-- |DISC"
	BAR "DISC",0
	BYTES "CAS CATALOG",CAS_CATALOG,3
	ret
