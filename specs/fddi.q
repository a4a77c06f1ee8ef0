//@ name: One token
A[] (sum (i : id_t) not (Station(i).idle_odd or Station(i).idle_even)) <= 1

//@ name: Asynchronous data
E<> Station(0).asynchronous_even

//@ name: Bounded rotation
AG (Station(0).idle_even imply AF[<=TARGET + N * SYNCHRONOUS] Station(0).synchronous_even)

//@ name: Rotation within target
//@ expect: violated
A[] Station(0).idle_even imply Station(0).odd <= TARGET
