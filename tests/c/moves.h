#ifndef MOVES_H
#define MOVES_H

#include "models/basics.h"

/* For h neighbourhoods: h kicks, h walks, directed and random. */
static const model_move *moves_for(int32_t kinds) {
    static model_move moves[64];
    for (int32_t at = 0; at < kinds; at++) {
        moves[at] = (model_move){MODEL_KICK, at};
        moves[kinds + at] = (model_move){MODEL_WALK, at};
    }
    moves[2 * kinds] = (model_move){MODEL_DIRECTED, 0};
    moves[2 * kinds + 1] = (model_move){MODEL_RANDOM, 0};
    return moves;
}

#endif
