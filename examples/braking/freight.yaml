# The loaded freight train of Kabra et al.'s section VII. What the paper does not give is marked as assumed.
format: 1
model: air-brake
mass: 23900klb # 75 cars of 286 klb, and (assumed) 6 locomotives, 2,450 klb together
axles: 336 # assumed: 4 a car and 6 a locomotive
air-resistance: 7.014lbf/mph2 # 0.07 a car and 0.294 a locomotive, which is how we read its Table I
brake-force: 2681klbf # assumed: 35,750 lbf a loaded car, as in Mitsch et al.
apply-time: 88s # assumed: the FRA's formula for 4,500 ft
service-force: 360klbf # assumed: 60 klbf a locomotive
tractive-force: 360klbf # assumed likewise
cycle: 1s # assumed
