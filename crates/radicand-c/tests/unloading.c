/* A thread that has kept scratch memory may outlive the plug-in, named by the argument, that holds the library. */
#include <dlfcn.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>

#define LIMBS 4000

static void *use_and_unload(void *path) {
    static uint64_t n[LIMBS], root[LIMBS];
    int (*floor_root)(const uint64_t *, size_t, uint32_t, uint64_t *, size_t *);
    size_t len = LIMBS;
    void *plugin = dlopen(path, RTLD_NOW);
    if (!plugin) return NULL;
    *(void **)&floor_root = dlsym(plugin, "radicand_floor_root");
    n[LIMBS - 1] = 5;
    return floor_root(n, LIMBS, 2, root, &len) == 1 && len == LIMBS / 2 && dlclose(plugin) == 0 ? path : NULL;
}

int main(int count, char **arguments) {
    pthread_t thread;
    void *outcome = NULL;
    if (count != 2 || pthread_create(&thread, NULL, use_and_unload, arguments[1]) != 0) return 1;
    pthread_join(thread, &outcome);
    if (outcome) puts("a thread outlives the library");
    return !outcome;
}
