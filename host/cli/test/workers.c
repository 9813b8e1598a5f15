#include "cli/test/workers.h"

#include "cli/test/trial.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* A trace can be endless; its start is kept. */
enum { LONGEST_MESSAGES = 1 << 20 };

typedef struct Worker {
    pid_t process;
    Result *result;
    double began;
} Worker;

typedef struct Pool {
    Worker workers[MOST_JOBS];
    struct pollfd pipes[MOST_JOBS]; /* each worker's stderr */
    int busy;
} Pool;

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void add_messages(Result *result, const char *text, size_t size)
{
    if (result->size > LONGEST_MESSAGES)
        return;
    result->messages = reallocate(result->messages, result->size + size + 1);
    memcpy(result->messages + result->size, text, size);
    result->size += size;
    result->messages[result->size] = 0;
}

static bool start(Pool *pool, const Case *test, const Options *options, Result *result, JbError *error)
{
    add_messages(result, "", 0);
    if (case_get(test, "skip")) {
        result->skipped = case_get(test, "skip")->text;
        return result->done = true;
    }
    int ends[2];
    fflush(stdout);
    const pid_t process = pipe(ends) == 0 ? fork() : -1;
    if (process < 0)
        return fail_on_file(error, test->document->path, "start a process for its test");
    if (process == 0) {
        dup2(ends[1], STDERR_FILENO);
        const int status = trial_run(test, options);
        fflush(stderr);
        _exit(status);
    }
    close(ends[1]);
    pool->workers[pool->busy] = (Worker){process, result, seconds_now()};
    pool->pipes[pool->busy++] = (struct pollfd){ends[0], POLLIN, 0};
    return true;
}

static void retire(Pool *pool, int index)
{
    const Worker worker = pool->workers[index];
    int ending = 0;
    close(pool->pipes[index].fd);
    waitpid(worker.process, &ending, 0);
    if (WIFSIGNALED(ending)) {
        char *text = format_text("the test's process ended by a signal: %s\n", strsignal(WTERMSIG(ending)));
        add_messages(worker.result, text, strlen(text));
        free(text);
    }
    worker.result->status = WIFEXITED(ending) ? WEXITSTATUS(ending) : STATUS_BAD_INPUT;
    worker.result->seconds = seconds_now() - worker.began;
    worker.result->done = true;
    pool->busy--;
    pool->workers[index] = pool->workers[pool->busy];
    pool->pipes[index] = pool->pipes[pool->busy];
}

static void listen_to_workers(Pool *pool)
{
    if (pool->busy == 0 || poll(pool->pipes, (nfds_t)pool->busy, -1) <= 0)
        return;
    for (int i = pool->busy - 1; i >= 0; i--) {
        char text[4096];
        if (!pool->pipes[i].revents)
            continue;
        const ssize_t count = read(pool->pipes[i].fd, text, sizeof text);
        if (count > 0)
            add_messages(pool->workers[i].result, text, (size_t)count);
        else if (count == 0 || errno != EINTR)
            retire(pool, i);
    }
}

bool workers_run(const Cases *cases, const Options *options, int jobs, Result *results, JbError *error)
{
    Pool pool = {0};
    size_t started = 0, reported = 0;
    while (reported < cases->count) {
        for (; started < cases->count && pool.busy < jobs; started++)
            if (!start(&pool, &cases->items[started], options, &results[started], error))
                return false;
        listen_to_workers(&pool);
        for (; reported < started && results[reported].done; reported++)
            tap_report(reported, &cases->items[reported], &results[reported]);
    }
    return true;
}
