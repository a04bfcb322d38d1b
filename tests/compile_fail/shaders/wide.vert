in int64_t id;
