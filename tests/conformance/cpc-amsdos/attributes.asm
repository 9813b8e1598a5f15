; AMSDOS: read-only and system files, and backups of them.
	include "cpc.inc"
	include "amsdos.inc"

main:
	call echo
	MAKE "one",10
	MAKE "two.a",10
	MAKE "three.b",20000
	ALTER 32+9,0x80
	ALTER 64+10,0x80
	ALTER 96+10,0x80
	ld de,buf
	call CAS_CATALOG
	SHOW "-- |DIR"
	BAR "DIR",0
	SHOW "-- |ERA,'two.a'"
	STRING 0,"two.a"
	BAR "ERA",1
	SHOW "-- |REN,'new','two.a'"
	STRING 1,"new"
	STRING 0,"two.a"
	BAR "REN",2
	MAKE "two.a",10
	RESULT "saving over it"
	MAKE "three.b",5
	MAKE "one.bin",2000
	SHOW "-- the backup is read-only"
	ALTER 9,0x80
	MAKE "one.bin",4000
	MAKE "q.$$$",5
	MAKE "r.",5
	ld de,buf
	call CAS_CATALOG
	SHOW "-- |ERA,'*.*'"
	STRING 0,"*.*"
	BAR "ERA",1
	ld de,buf
	call CAS_CATALOG
	ret
