/// All that is public in Culprit's library.
#pragma once

#include <culprit/engine.hpp>         // Prolog, CHR, Pfc and abduction
#include <culprit/investigation.hpp>  // Diagnosis
