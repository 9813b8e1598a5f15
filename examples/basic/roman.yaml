file: roman.bas
machine: [cpc464, cpc6128]

tests:
  - name: a year, typed at the keyboard
    type: 1984\n0\n
    expect:
      output: |
        Number? 1984
        MCMLXXXIV
        Number? 0

  - name: a number that is too large, from standard input
    input: |
      4000
      0
    expect:
      text: Only whole numbers
