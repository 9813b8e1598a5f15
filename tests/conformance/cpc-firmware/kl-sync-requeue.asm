; Kernel: a synchronous event with kicks left goes to the very back of the queue, whatever its priority.
	include "cpc.inc"
EVENT	MACRO block,class,routine,kicks
	ld hl,block
	ld bc,256*(class)
	ld de,routine
	FW KL_INIT_EVENT
	REPT kicks
	ld hl,block
	FW KL_EVENT
	ENDM
	ENDM
main:
	EVENT buf,0x03,event_a,2
	EVENT buf+16,0x1F,event_b,13
	EVENT buf+32,0x43,event_c,4
next:	call KL_NEXT_SYNC
	jr nc,done
	push af
	push hl
	call KL_DO_SYNC
	pop hl
	pop af
	call KL_DONE_SYNC
	jr next
done:	NOTES "a (priority 1) kicked 2 times, b (15) 13 times, c (express) 4 times"
	ret
event_a:
	NOTE 'a'
	ret
event_b:
	NOTE 'b'
	ret
event_c:
	NOTE 'c'
	ret
