// How often does Spec 2(b) fail: no vote of no, no crash, and yet an abort?
//@ name: Needless abort
Pr[<=D; 1000000](<> needless_abort())

// Nine transactions in ten commit and stay so.
//@ name: Mostly commits
Pr[<=D](<> coor.done and outcome == COMMIT) >= 0.9

// When is the coordinator done?
//@ name: Done by
Pr[<=D; 10000](<> coor.done)

// A needless abort can happen, whatever the deadline.
//@ name: Possible
E<> needless_abort()
