A[] not Sender.wrong
A[] Sender.timed imply total == 21 and cells[0].value == 2 and cells[1].seen[1]
A[] Sender.timed imply Listener(0).got == 7 and Listener(1).got == 0
A[] Sender.told imply forall (i : id_t) Listener(i).heard
A[] Sender.chosen imply late == 0
AF[==3] Sender.timed
A[] Sender.timed imply (sum (t : token_t) held[t]) == 1
//@ expect: <=5
sup{Sender.told}: late
//@ expect: >=3
inf{Sender.timed}: timers[0]
