/* SPDX-License-Identifier: MIT */
#include "worker.h"

#include <errno.h>
#include <pthread.h>
#include <sys/eventfd.h>

#include "clock.h"

#define STACK_SIZE ((size_t)256 * 1024)

struct Port {
    Worker *worker;
    int fd;
    Driver *driver; /* the thread's alone until `stopped` */
    uint64_t due;   /* likewise */

    /* Under the worker's lock. */
    TAILQ_ENTRY(Port) next;
    RequestQueue inbox;
    RequestQueue outbox;
    bool stop_wanted;
    bool stopped;
    Status status;
    Statistics statistics;
    Sample history[HISTORY_SIZE];
    uint64_t n_samples;
};

struct Worker {
    pthread_t thread;
    unsigned n_ports; /* the main thread's alone */

    pthread_mutex_t lock;
    pthread_cond_t wake;
    TAILQ_HEAD(, Port) ports;
    bool quit;
};

/* Returns whether the main thread has anything to do. */
static bool publish(Port *port) {
    const Status *status = driver_take_status(port->driver);
    const Sample *sample = driver_last_sample(port->driver);

    port->statistics = *driver_statistics(port->driver);
    if (port->statistics.fields > port->n_samples)
        port->history[port->n_samples++ % HISTORY_SIZE] = *sample;
    if (status)
        port->status = *status;
    driver_collect(port->driver, &port->outbox);
    return status || !STAILQ_EMPTY(&port->outbox);
}

static void serve(Worker *worker, Port *port) {
    bool stop = port->stop_wanted;

    driver_submit(port->driver, &port->inbox);
    pthread_mutex_unlock(&worker->lock);
    if (stop)
        driver_stop(port->driver);
    else
        port->due = driver_step(port->driver);
    pthread_mutex_lock(&worker->lock);

    /* To the back of the line, so that a busy chip cannot starve its neighbours. */
    TAILQ_REMOVE(&worker->ports, port, next);
    if (stop) {
        publish(port);
        port->stopped = true;
        /* Under the lock, because the port may be freed as soon as that is released. */
        eventfd_write(port->fd, 1);
        return;
    }
    TAILQ_INSERT_TAIL(&worker->ports, port, next);
    if (publish(port)) {
        pthread_mutex_unlock(&worker->lock);
        eventfd_write(port->fd, 1);
        pthread_mutex_lock(&worker->lock);
    }
}

/* The first port that has work now; failing that, NULL and the time of the next. */
static Port *next_port_to_serve(Worker *worker, uint64_t *ret_due) {
    uint64_t now = clock_now(), due = NEVER;
    Port *port;

    TAILQ_FOREACH(port, &worker->ports, next)
        if (port->stop_wanted)
            return port;
    TAILQ_FOREACH(port, &worker->ports, next) {
        if (port->due <= now || !STAILQ_EMPTY(&port->inbox))
            return port;
        due = MIN(due, port->due);
    }
    *ret_due = due;
    return NULL;
}

static void *work(void *userdata) {
    Worker *worker = userdata;

    pthread_mutex_lock(&worker->lock);
    while (!worker->quit) {
        uint64_t due = NEVER;
        Port *port = next_port_to_serve(worker, &due);
        struct timespec until = clock_to_timespec(due);

        if (port)
            serve(worker, port);
        else if (due == NEVER)
            pthread_cond_wait(&worker->wake, &worker->lock);
        else
            pthread_cond_timedwait(&worker->wake, &worker->lock, &until);
    }
    pthread_mutex_unlock(&worker->lock);
    return NULL;
}

static void worker_free(Worker *worker) {
    pthread_cond_destroy(&worker->wake);
    pthread_mutex_destroy(&worker->lock);
    free(worker);
}

static int worker_new(Worker **ret_worker) {
    Worker *worker = calloc(1, sizeof(*worker));
    pthread_condattr_t monotonic;
    pthread_attr_t attributes;
    int r;

    if (!worker)
        return -ENOMEM;
    TAILQ_INIT(&worker->ports);
    pthread_mutex_init(&worker->lock, NULL);
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&worker->wake, &monotonic);
    pthread_condattr_destroy(&monotonic);

    /* The default of 8 MiB for each bus would crowd a 32-bit address space. */
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    r = -pthread_create(&worker->thread, &attributes, work, worker);
    pthread_attr_destroy(&attributes);
    if (r < 0) {
        worker_free(worker);
        return r;
    }
    *ret_worker = worker;
    return 0;
}

/* Signalling after the unlock spares the thread from waking only to wait for the lock. */
static void unlock_and_wake(Worker *worker) {
    pthread_mutex_unlock(&worker->lock);
    pthread_cond_signal(&worker->wake);
}

/* Gives the port its descriptor and its worker. */
static int attach(Port *port, Worker *worker) {
    port->fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (port->fd < 0)
        return -errno;
    if (!worker) {
        int r = worker_new(&worker);

        if (r < 0)
            return r;
    }
    port->worker = worker;
    worker->n_ports++;
    return 0;
}

int port_new(Worker *worker, Driver *driver, Port **ret_port) {
    Port *port = calloc(1, sizeof(*port));
    int r;

    if (!port) {
        driver_free(driver);
        return -ENOMEM;
    }
    port->driver = driver;
    STAILQ_INIT(&port->inbox);
    STAILQ_INIT(&port->outbox);
    publish(port);

    r = attach(port, worker);
    if (r < 0) {
        port_free(port);
        return r;
    }
    *ret_port = port;
    return 0;
}

void port_start(Port *port) {
    pthread_mutex_lock(&port->worker->lock);
    TAILQ_INSERT_TAIL(&port->worker->ports, port, next);
    unlock_and_wake(port->worker);
}

void port_free(Port *port) {
    Worker *worker = port->worker;

    if (worker && --worker->n_ports == 0) {
        pthread_mutex_lock(&worker->lock);
        worker->quit = true;
        unlock_and_wake(worker);
        pthread_join(worker->thread, NULL);
        worker_free(worker);
    }
    driver_free(port->driver);
    closep(&port->fd);
    free(port);
}

Worker *port_worker(const Port *port) {
    return port->worker;
}

int port_fd(const Port *port) {
    return port->fd;
}

void port_submit(Port *port, Request *request) {
    pthread_mutex_lock(&port->worker->lock);
    STAILQ_INSERT_TAIL(&port->inbox, request, next);
    unlock_and_wake(port->worker);
}

void port_stop(Port *port) {
    pthread_mutex_lock(&port->worker->lock);
    port->stop_wanted = true;
    unlock_and_wake(port->worker);
}

bool port_collect(Port *port, Status *status, RequestQueue *answered) {
    eventfd_t ignored;
    bool stopped;

    eventfd_read(port->fd, &ignored);
    pthread_mutex_lock(&port->worker->lock);
    *status = port->status;
    STAILQ_CONCAT(answered, &port->outbox);
    stopped = port->stopped;
    pthread_mutex_unlock(&port->worker->lock);
    return stopped;
}

Statistics port_statistics(Port *port) {
    Statistics statistics;

    pthread_mutex_lock(&port->worker->lock);
    statistics = port->statistics;
    pthread_mutex_unlock(&port->worker->lock);
    return statistics;
}

size_t port_samples(Port *port, uint64_t after, Sample samples[HISTORY_SIZE]) {
    size_t n = 0;

    pthread_mutex_lock(&port->worker->lock);
    for (uint64_t i = port->n_samples - MIN(port->n_samples, HISTORY_SIZE); i < port->n_samples; i++)
        if (port->history[i % HISTORY_SIZE].field > after)
            samples[n++] = port->history[i % HISTORY_SIZE];
    pthread_mutex_unlock(&port->worker->lock);
    return n;
}
