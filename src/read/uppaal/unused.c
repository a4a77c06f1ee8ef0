// The parts of a document that the network has no instance of. A name that they use is not unused.
#include "read/uppaal/document.h"

void edge_pass_over(const struct edge_syntax *edge, struct elaborator *elaborator) {
    elaborator_pass_over(elaborator, edge->guard);
    elaborator_pass_over(elaborator, edge->channel);
    elaborator_pass_over(elaborator, edge->update);
    elaborator_pass_over(elaborator, edge->weight);
}

void template_pass_over(const struct template *template, struct elaborator *elaborator) {
    elaborator_pass_over(elaborator, template->instance_of);
    FOR_EACH (declaration, &template->declarations)
        elaborator_pass_over(elaborator, *declaration);
    FOR_EACH (location, &template->locations) {
        elaborator_pass_over(elaborator, location->invariant);
        elaborator_pass_over(elaborator, location->rate);
    }
    FOR_EACH (edge, &template->edges)
        edge_pass_over(edge, elaborator);
}
