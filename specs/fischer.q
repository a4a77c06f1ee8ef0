//@ name: Mutual exclusion
A[] forall (i : id_t) forall (j : id_t) P(i).critical and P(j).critical imply i == j

//@ name: Can enter
E<> P(1).critical

//@ name: No deadlock
A[] not deadlock

//@ name: Writes in time
AG (P(1).request imply AF[<=WRITE] P(1).wait)

// Others can overtake a process for ever.
//@ name: No starvation
//@ expect: violated
AG (P(1).request imply AF{fair all} P(1).critical)
