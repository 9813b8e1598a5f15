file: build/threads.bin
org: start
symbols: build/threads.sym
machine: [zx48, zx128]
check: true

tests:
  - name: the widest thread is the lowest
    call: spans
    registers: {a: THREADS}
    expect:
      registers: {c: 120, b: 5}
      cycles: 100

  - name: the picture
    until-pc: done
    expect:
      picture: threads.png
    machine: zx48

  - name: SPACE returns to BASIC in good order
    type: "{WAIT 3}{SPACE}"
    seconds: 10
    expect:
      screen: 0 OK
