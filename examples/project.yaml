# railcheck batch examples/project.yaml
format: 1
limits:
  timeout: 300
checks:
  - name: junction
    check: layouts/junction.yaml
  - name: junction, timed
    check: layouts/junction.yaml
    timed: true
  - name: passing loop's table
    lint: layouts/passing-loop.yaml
  - name: pelican crossing
    audit: ladder/pelican.ladder
    conditions: ladder/pelican.conditions
  - name: shortening
    check: radio/shortening.rtmaude
  - name: pentagon
    check: pentagon.rtmaude
    ltl: [no-authority-overlap, no-overrun]
    sweep: segment-length=10..12
