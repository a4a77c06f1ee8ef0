// A station that has sent for 2 SIGMA has the bus to itself.
//@ name: Collisions are detected
A[] forall (i : id_t) forall (j : id_t) \
    i != j and Station(i).sending and Station(j).sending imply Station(i).x < 2 * SIGMA

//@ name: Can collide
E<> Bus.jammed

//@ name: Jam ends
AG (Bus.jammed imply AF[<=SIGMA] Bus.idle)

// Collisions can follow each other for ever.
//@ name: Frame gets through
//@ expect: violated
AG (Station(1).sending imply AF Station(1).wait)
