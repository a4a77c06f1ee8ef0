// The engine's transport on MPI. No other file includes MPI's header.
#ifndef ZONESTEP_MPI_MPI_TRANSPORT_H
#define ZONESTEP_MPI_MPI_TRANSPORT_H

#include "engine/transport.h"

// What the ranks on one machine have to divide among them.
struct neighbourhood {
    uint32_t ranks, cores;
};

// Joins the job. All ranks must call both.
struct transport *mpi_transport_open(int *count, char ***arguments, struct neighbourhood *neighbourhood);
void mpi_transport_close(struct transport *transport);

// Ends the whole job with a message, and the status of an undecided query.
_Noreturn void mpi_abort_job(const char *reason);

#endif
