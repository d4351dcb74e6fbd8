# A fast triangle with a narrow chicane
image: hall-chicane.png
resolution: 0.05
origin: [-7, -1.5, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
