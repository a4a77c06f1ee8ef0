#include "model/parameters_json.h"

json_t *json_with_parameters(json_t *object, const struct network *network) {
    json_t *constants = json_object();
    json_t *overridden = json_array();
    FOR_EACH (parameter, &network->parameters) {
        json_put(&constants, parameter->name, json_integer(parameter->value));
        if (parameter->overridden)
            json_push(&overridden, json_string(parameter->name));
    }
    json_put(&object, "constants", constants);
    json_put(&object, "overridden", overridden);
    return object;
}
