// Makes the certificate of a verdict, by a search of its own, so it does not matter which method gave that verdict.
#ifndef ZONESTEP_ENGINE_PROOF_PROVER_H
#define ZONESTEP_ENGINE_PROOF_PROVER_H

#include "certify/certificate.h"
#include "engine/task.h"

// Uses the task's symmetry, if it has one. The result is in the task's pool. Raises FAULT_UNSUPPORTED for a verdict of
// another kind, and FAULT_UNDECIDED if it finds none.
struct certificate *prover_run(const struct task *task, const struct query *query, bool satisfied);

#endif
