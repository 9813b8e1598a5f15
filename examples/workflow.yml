# A GitHub Actions workflow for a project that tests with Jumpblock. Copy it to .github/workflows/test.yml, and add
# Jumpblock to the project as a submodule: git submodule add URL jumpblock
name: test
on: [push, pull_request]

jobs:
  test:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        shard: [1, 2]
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true
      - name: Build Jumpblock
        run: |
          make -C jumpblock CMAKE_FLAGS=-DJUMPBLOCK_WEB=OFF
          sudo apt-get install -y pasmo
      - name: Build the program
        run: make JUMPBLOCK=jumpblock/build/jumpblock
      - name: Test
        run: jumpblock/build/jumpblock test . --jobs 2 --shard ${{ matrix.shard }}/2 --junit results.xml
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: results-${{ matrix.shard }}
          path: |
            results.xml
            **/*.actual.png
            **/*.diff.png
