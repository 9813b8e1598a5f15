file: cpc_game.bin
org: 0x4000
seconds: 10
expect:
  status: 0
