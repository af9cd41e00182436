# The axial gap of a nine-part assembly: find the closing link.
razmer: 1
chain:
  increasing: {A1: 7±0.03, A2: 15±0.02, A3: 10-0.05, A4: 40-0.15, A5: 12-0.1, A6: 15±0.02, A7: 7±0.03}
  decreasing: {A8: 1.5±0.05, A9: 103-0.15}
