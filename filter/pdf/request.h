#include "filter/request.h"
