# A long straight, and a way back through three hairpins
image: hall-comb.png
resolution: 0.05
origin: [-7.5, -1.5, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
