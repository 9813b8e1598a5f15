file: build/letters.com
symbols: build/letters.sym
folder: .
check: true

tests:
  - name: a small letter counts as its capital
    call: tally
    registers: {a: "c"}
    words: {counts+4: 299}
    expect:
      words: {counts+4: 300, highest: 300}

  - name: half the highest count is half a bar
    call: scale
    registers: {de: 50}
    words: {highest: 100}
    expect:
      registers: {b: 40}

  - name: a file is charted
    args: letters.asm
    expect:
      text: Letters in the file

  - name: a missing file is a failure
    args: absent.txt
    expect:
      output: No such file
      status: 1
