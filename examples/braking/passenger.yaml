# A multiple unit with an air brake.
format: 1
model: propagation
mass: 180t
length: 100m
max-speed: 120km/h
brake-force: 162kN
apply-time: 3s
max-acceleration: 0.8m/s2
cycle: 0.5s
