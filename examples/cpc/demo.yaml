file: build/demo.bin
org: start
symbols: build/demo.sym
machine: [cpc464, cpc664, cpc6128]
check: true

tests:
  - name: the block turns at the right edge
    call: move
    memory: {column: 73, direction: 1, height: 20}
    expect:
      memory: {column: 74, direction: -1}
      cycles: 300

  - name: a key makes the next jump a leap
    call: move
    memory: {height: 3, speed: -3, spring: LEAP}
    expect:
      memory: {height: 0, speed: LEAP, spring: HOP}

  - name: the title is drawn
    until-pc: frame
    machine: cpc6128
    expect:
      text: No original ROM

  - name: ESC returns to BASIC
    type: "{WAIT 2}{ESC}"
    seconds: 10
    expect:
      screen: Ready
