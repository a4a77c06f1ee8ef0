#include "mpi/mpi_transport.h"

#include "base/budget.h"
#include "cli/options.h"

#include <limits.h>
#include <mpi.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

// MPI waits by spinning, which would take the cores from a rank that works alone. So a long wait sleeps, for a small
// share of what it has lasted.
static const double seconds_awake = 0.005, longest_sleep = 0.005, share_asleep = 1.0 / 32;

struct link {
    MPI_Request sending;
    void *received;
    size_t room;
};

struct mpi_transport {
    struct transport transport; // first, so that its functions can find the rest
    struct link links[];        // by rank
};

void mpi_abort_job(const char *reason) {
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    fprintf(stderr, "zonestep-mpi: %s (on rank %d)\n", reason, rank);
    MPI_Abort(MPI_COMM_WORLD, EXIT_UNDECIDED);
    _Exit(EXIT_UNDECIDED);
}

// `*since` starts as 0.
static void give_way(double *since) {
    const double now = budget_now();
    *since = *since > 0 ? *since : now;
    const double sleep = (now - *since) * share_asleep;
    if (now - *since < seconds_awake)
        sched_yield();
    else
        nanosleep(&(struct timespec){0, (long)(1e9 * (sleep < longest_sleep ? sleep : longest_sleep))}, NULL);
}

static void await(MPI_Request *request) {
    int is_done = 0;
    for (double since = 0; MPI_Test(request, &is_done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !is_done;)
        give_way(&since);
}

static struct link *link_to(struct transport *transport, uint32_t rank) {
    return &((struct mpi_transport *)transport)->links[rank];
}

static void send_message(struct transport *transport, uint32_t rank, struct message message) {
    if (message.size > INT_MAX)
        mpi_abort_job("a message is larger than 2 GiB");
    MPI_Isend(message.bytes, (int)message.size, MPI_BYTE, (int)rank, (int)message.kind, MPI_COMM_WORLD,
              &link_to(transport, rank)->sending);
} // NOLINT(clang-analyzer-optin.mpi.MPI-Checker): flush_messages() waits for it

static void flush_messages(struct transport *transport) {
    for (uint32_t rank = 0; rank < transport->size; rank++)
        if (link_to(transport, rank)->sending != MPI_REQUEST_NULL)
            await(&link_to(transport, rank)->sending);
}

static void make_room(struct link *link, size_t size) {
    if (size <= link->room)
        return;
    free(link->received);
    link->room = size + size / 2;
    link->received = malloc(link->room);
    if (!link->received)
        mpi_abort_job("out of memory");
}

static struct message receive_message(struct transport *transport, uint32_t rank) {
    struct link *link = link_to(transport, rank);
    MPI_Message match = MPI_MESSAGE_NULL;
    MPI_Request receiving = MPI_REQUEST_NULL;
    MPI_Status status;
    int has_come = 0;
    int size = 0;
    for (double since = 0;
         MPI_Improbe((int)rank, MPI_ANY_TAG, MPI_COMM_WORLD, &has_come, &match, &status) == MPI_SUCCESS && !has_come;)
        give_way(&since);
    MPI_Get_count(&status, MPI_BYTE, &size);
    make_room(link, (size_t)size);
    MPI_Imrecv(link->received, size, MPI_BYTE, &match, &receiving);
    await(&receiving);
    return (struct message){(enum message_kind)status.MPI_TAG, link->received, (size_t)size};
}

// The launcher may have bound each rank to some cores, or all to the same.
static struct neighbourhood find_neighbourhood(void) {
    MPI_Comm machine = MPI_COMM_NULL;
    cpu_set_t cores;
    int ranks = 1;
    CPU_ZERO(&cores);
    sched_getaffinity(0, sizeof cores, &cores);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &ranks);
    MPI_Allreduce(MPI_IN_PLACE, &cores, sizeof cores, MPI_BYTE, MPI_BOR, machine);
    MPI_Comm_free(&machine);
    return (struct neighbourhood){(uint32_t)ranks, (uint32_t)CPU_COUNT(&cores)};
}

// MPI's own handler ends the job after any error in it, such as the loss of a rank.
struct transport *mpi_transport_open(int *count, char ***arguments, struct neighbourhood *neighbourhood) {
    int threading = MPI_THREAD_SINGLE;
    int rank = 0;
    int size = 0;
    MPI_Init_thread(count, arguments, MPI_THREAD_FUNNELED, &threading);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    if (threading < MPI_THREAD_FUNNELED)
        mpi_abort_job("this MPI library allows no threads");
    if (size > MOST_RANKS)
        mpi_abort_job("there are more than 65536 ranks");
    struct mpi_transport *own = calloc(1, sizeof *own + (size_t)size * sizeof *own->links);
    if (!own)
        mpi_abort_job("out of memory");
    own->transport = (struct transport){(uint32_t)rank, (uint32_t)size, send_message, flush_messages, receive_message};
    for (int i = 0; i < size; i++)
        own->links[i].sending = MPI_REQUEST_NULL;
    *neighbourhood = find_neighbourhood();
    return &own->transport;
}

void mpi_transport_close(struct transport *transport) {
    for (uint32_t rank = 0; rank < transport->size; rank++)
        free(link_to(transport, rank)->received);
    free(transport);
    MPI_Finalize();
}
