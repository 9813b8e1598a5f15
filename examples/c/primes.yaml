file: build/primes.bin
org: 0x4000
entry: main
symbols: build/primes.noi
check: true

tests:
  - name: 65521 is prime
    call: is_prime
    registers: {hl: 65521}
    expect:
      registers: {a: 1}
      cycles: 1000000

  - name: 221 is not
    call: is_prime
    registers: {hl: 221}
    expect:
      registers: {a: 0}

  - name: the list runs from 2 to 199
    expect:
      text: ["   2   3   5   7  11", " 197 199"]
