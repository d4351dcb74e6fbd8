# A horseshoe with two hairpins and one wide straight
image: hall-horseshoe.png
resolution: 0.05
origin: [-6.7, -1.6, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
