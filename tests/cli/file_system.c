// Stands in for a file system, through LD_PRELOAD. FILE_SYNC, FOLDER_SYNC and LOCK each give the
// errno with which that call fails. $CALL_LOG gets what a sync would have made safe: `file PATH` for
// a file's content, and `name PATH` for each entry of a folder.
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

static int answer(const char *call) {
    const char *number = getenv(call);
    if (!number) return 0;
    errno = atoi(number);
    return -1;
}

int fsync(int descriptor) {
    char link[64], path[PATH_MAX];
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    FILE *log = fopen(getenv("CALL_LOG"), "a");
    if (!log || !realpath(link, path)) abort();
    DIR *folder = opendir(path);
    const char *call = folder ? "FOLDER_SYNC" : "FILE_SYNC";
    if (folder) {
        for (struct dirent *entry; (entry = readdir(folder));)
            fprintf(log, "name %s/%s\n", path, entry->d_name);
        closedir(folder);
    } else {
        fprintf(log, "file %s\n", path);
    }
    fclose(log);
    return answer(call);
}

int fdatasync(int descriptor) { return fsync(descriptor); }

int flock(int descriptor, int operation) {
    (void)descriptor, (void)operation;
    return answer("LOCK");
}
