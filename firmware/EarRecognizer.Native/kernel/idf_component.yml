version: "1.4.0"
description: Offline recognition of spoken commands. Samples in, decisions out, with no allocation.
license: MIT
