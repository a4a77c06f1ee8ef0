process count = 3;
local clock x;
global synchronizer start, done;

mode idle (true) { when ?start (true) may x = 0; goto busy; }
mode busy (x <= 3) { when !done (x >= 2) may goto idle; }
mode ready (true) { when ?start (true) may x = 0; goto working; }
mode working (x <= 3) { when !done (x >= 2) may goto ready; }
mode user (true) { when !start (x > 1) may x = 0; when ?done (true) may ; }

initially idle[1] && ready[2] && user[3] && x[1] == 0 && x[2] == 0 && x[3] == 0;
check branching bisimulation 1; 2;
