// Reads models and queries. On failure these return NULL or false and say why in `fault`.
#ifndef ZONESTEP_READ_READ_H
#define ZONESTEP_READ_READ_H

#include "model/formula.h"
#include "read/build.h"

// The language is told from the content.
struct network *read_network(const char *path, struct overrides overrides, struct diagnostic *fault);
struct network *read_network_text(const char *name, const char *text, struct overrides overrides,
                                  struct diagnostic *fault);

// On failure `faults` has all the model's errors, and at least one.
struct network *read_network_to_search(const char *path, struct overrides overrides, struct faults *faults);

// The same for a person at work on the model. It takes longer, since it also warns of likely mistakes and gives an XML
// model its transcript.
struct network *read_network_or_faults(const char *path, struct overrides overrides, struct faults *faults);

// As read_network_to_search(), for one side of a comparison. An override of a constant that it lacks is ignored.
struct network *read_operand(const struct operand *operand, struct overrides overrides, struct faults *faults);

// The network and the text's source must outlive the query.
struct query *read_query(const struct network *network, struct span text, struct diagnostic *fault);

// An expression to show: the query has a state formula, or measures.
struct query *read_probe(const struct network *network, struct span text, struct diagnostic *fault);

// The query that a formula never holds, so that a counterexample leads to it.
struct query *read_destination(const struct network *network, struct span text, struct diagnostic *fault);

// The query that makes a comparison, with the overridden constants of `network`. All that it refers to must outlive it.
struct query *read_comparison(const struct network *network, const struct comparison_query *comparison,
                              struct diagnostic *fault);

// Appends the queries of a .q file, split as the network's language has it. Raises on `pool`.
void read_queries_for(struct pool *pool, const struct network *network, const char *path, query_text_vector *queries);

#endif
