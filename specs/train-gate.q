//@ name: One on the bridge
A[] (sum (i : id_t) Train(i).crossing) <= 1

//@ name: No deadlock
A[] not deadlock

//@ name: Every train crosses
Train(0).near --> Train(0).crossing

//@ name: Longest wait
AG (Train(0).near imply AF[<=N * (RESTART + CROSS)] Train(0).crossing)

//@ name: Never stopped
//@ expect: violated
A[] not Train(0).stopped
