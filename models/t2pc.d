// Timed two-phase commit in RED's language; models/t2pc.xta is the same protocol.
// Process 1 coordinates and 2..SITES take part. Then come a manager and a CPU for each site, in the same order.
// RED has no broadcast, so a participant accepts each of the coordinator's messages in every mode.

#define N 2
#define SITES N + 1

#define CRASHES 1
#define LATE_ACKS 1

#define D 80
#define SEND 4
#define SEND_ALL 4
#define TAU_MAX 8
#define TAU_D 21
#define TAU_F 24
#define QUEUE 2
#define SLOT 52
#define Dp D - SEND - TAU_F
#define DEC Dp - TAU_MAX - SEND_ALL
#define V DEC - SEND - TAU_D

#define NO 1
#define YES 2
#define ABORT 1
#define COMMIT 2

process count = 3 * SITES;

local clock x, y;
local discrete vote, decision: 0..2;
local discrete informed, terminated: 0..1;
global discrete outcome: 0..2;
global discrete votes, acks: 0..N;
global discrete requested, announced, fault: 0..1;
global synchronizer reserve, ready, finished, start, cast, result, comp, abort_all;

// The coordinator.
urgent mode begin (true) {
    when !reserve@(P + SITES) (true) may goto await_cpu;
}
mode await_cpu (true) {
    when ?ready (true) may goto granted;
}
urgent mode granted (true) {
    when !(N)start (true) may vote in [NO, YES]; requested = 1; x = 0; goto wait_votes;
}
mode wait_votes (x <= V) {
    when ?cast (x < V && votes < N - 1) may votes++1;
    when ?cast (x < V && votes == N - 1) may votes++1; y = 0; goto deciding;
    when !(N)abort_all (x == V) may outcome = ABORT; decision = ABORT; terminated = 1; goto gave_up;
}
mode deciding (y <= TAU_D) {
    when !(N)result (true) may
        if (forall i:1..SITES, vote[i] == YES) outcome = COMMIT; else outcome = ABORT;
        decision = outcome; announced = 1; goto wait_acks;
}
mode wait_acks (x <= Dp) {
    when ?comp (x < Dp && acks < N - 1) may acks++1;
    when ?comp (x < Dp && acks == N - 1) may acks++1; y = 0; goto finishing;
    when !(N)abort_all (x == Dp) may outcome = ABORT; decision = ABORT; terminated = 1; goto gave_up;
}
mode finishing (y <= TAU_F) {
    when (true) may terminated = 1; goto finished_all;
}
mode finished_all (true) {}
mode gave_up (true) {}

// A participant.
mode idle (true) {
    when ?start (true) may x = 0; goto started;
}
urgent mode started (true) {
    when !reserve@(P + SITES) (true) may goto queued;
}
mode queued (x <= V) {
    when ?ready (true) may y = 0; goto working;
    when (x == V) may decision = ABORT; terminated = 1; goto aborted;
    when ?abort_all (true) may decision = ABORT; terminated = 1; goto aborted;
}
mode working (x <= V && y <= TAU_MAX) {
    when (true) may vote in [NO, YES]; y = 0; goto voting;
    when (CRASHES == 1) may fault = 1; goto crashed;
    when (x == V) may decision = ABORT; terminated = 1; goto aborted;
    when ?abort_all (true) may decision = ABORT; terminated = 1; goto aborted;
}
mode voting (x <= V && y <= SEND) {
    when !cast (true) may goto wait_decision;
    when (x == V) may decision = ABORT; terminated = 1; goto aborted;
    when ?abort_all (true) may decision = ABORT; terminated = 1; goto aborted;
}
mode wait_decision (x <= DEC) {
    when ?result (true) may y = 0; goto receiving;
    when (x == DEC) may decision = ABORT; terminated = 1; goto aborted;
    when ?abort_all (true) may decision = ABORT; terminated = 1; goto aborted;
}
mode receiving (x <= DEC && y <= SEND_ALL) {
    when (x < DEC) may decision = outcome; informed = 1; y = 0; goto applying;
    when (x == DEC) may decision = ABORT; terminated = 1; goto aborted;
    when ?abort_all (true) may ;
}
mode applying (y <= TAU_MAX) {
    when !comp (true) may terminated = 1; goto done;
    when (LATE_ACKS == 1) may fault = 1; goto late_ack;
    when ?abort_all (true) may decision = ABORT; terminated = 1; goto aborted;
}
mode late_ack (true) {
    when !comp (true) may terminated = 1; goto done;
    when ?abort_all (true) may decision = ABORT; terminated = 1; goto aborted;
}
mode done (true) {
    when ?abort_all (true) may decision = ABORT; goto aborted;
}
mode aborted (true) {
    when ?ready (true) may ;
    when ?result (true) may ;
    when ?abort_all (true) may ;
}
mode crashed (true) {
    when ?abort_all (true) may ;
}

// A manager.
mode busy (true) {
    when ?reserve (true) may goto waiting;
    when ?finished (true) may goto vacant;
}
mode waiting (true) {
    when ?finished (true) may goto dispatch;
}
mode vacant (true) {
    when ?reserve (true) may goto dispatch;
}
urgent mode dispatch (true) {
    when !ready@(P - SITES) !ready@(P + SITES) (true) may goto busy;
}

// A CPU.
mode other_work (x <= QUEUE) {
    when !finished@(P - SITES) (true) may goto cpu_idle;
}
mode cpu_idle (true) {
    when ?ready (true) may x = 0; goto in_use;
}
mode in_use (x <= SLOT) {
    when !finished@(P - SITES) (x == SLOT) may goto cpu_idle;
}

initially begin[1] && (forall i:2..SITES, idle[i])
    && (forall i:SITES + 1..2 * SITES, busy[i]) && (forall i:2 * SITES + 1..#PS, other_work[i])
    && (forall i:1..#PS, (x[i] == 0 && y[i] == 0 && vote[i] == 0 && decision[i] == 0
                          && informed[i] == 0 && terminated[i] == 0))
    && outcome == 0 && votes == 0 && acks == 0 && requested == 0 && announced == 0 && fault == 0;

risk (exists i:1..SITES, decision[i] == ABORT) && (exists j:1..SITES, decision[j] == COMMIT);
