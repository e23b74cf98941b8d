#include "pool/run_pool.h"

#include "numerics/real.h"
#include "pool/grid.h"
#include "pool/slices.h"

#include <math.h>
#include <stdint.h>

enum {
    CREW = 2 * HG_MOST_LANES, /* members of a thread: enough that some want the lanes */
    BURST = 64,               /* steps of one member at a time */
    CLOCK_WORK = 4096         /* nodes of the tape times steps, between two looks at the clock */
};

static const double SLICE_SECONDS = 0.1;

typedef enum { IDLE, ALONE, WAITING, RIDING, STATIONS } station;

/* A thread during one slice. */
typedef struct {
    hg_run_pool *pool;
    hg_context *context;
    hg_lanes *lanes; /* or NULL */
    hg_member *members[CREW];
    uint64_t at[STATIONS];    /* a bit for each member */
    int slots[HG_MOST_LANES]; /* the member on each lane */
    int riders;
    int room; /* for them */
    int work;
    bool late;
    size_t finished;
    hg_status status;
    char spacer[64]; /* so that no two threads write to one line of the cache */
} crew;

struct hg_run_pool {
    hg_context *context;
    const hg_model *model;
    const hg_runs *runs;
    hg_run_hooks hooks;
    int threads;
    int crew_size;
    int room; /* on the lanes of a thread */
    crew *crews;
    hg_member **members;
    station *stations; /* of those, between slices */

    size_t count;
    size_t next; /* the first run that has not begun */
    hg_tally *tally;
    double slice_start;
};

static void move(crew *team, int m, station to) {
    for (int s = 0; s < STATIONS; s++) {
        team->at[s] &= ~(UINT64_C(1) << m);
    }
    team->at[to] |= UINT64_C(1) << m;
}

/* A clock that was set back ends the slice too. */
static void count_work(crew *team, int steps) {
    team->work += steps * (team->pool->model->tape.count + 1);
    if (team->work > CLOCK_WORK) {
        const double elapsed = hg_seconds() - team->pool->slice_start;
        team->late = elapsed > SLICE_SECONDS || elapsed < 0.0;
        team->work = 0;
    }
}

/* Notes the outcome of a step. False if that was the run's last. */
static bool goes_on(crew *team, int m, hg_status status, hg_trouble_kind failure) {
    const hg_run_pool *const pool = team->pool;
    hg_member *const member = team->members[m];
    if (hg_warning_count(team->context) > 0) {
        if (pool->tally != NULL && !member->warned) {
            hg_tally_add(pool->tally, HG_DOUBTFUL, member->label,
                         hg_warning_status(team->context, 0), hg_warning_message(team->context, 0));
        }
        member->warned = true;
        hg_drop_warnings(team->context, 0);
    }
    if (status == HG_OK && !member->done) {
        return true;
    }
    if (status != HG_OK && pool->hooks.fail != NULL) {
        pool->hooks.fail(pool->hooks.user, member);
    }
    if (status != HG_OK && pool->tally != NULL) {
        hg_tally_add(pool->tally, failure, member->label, status, hg_error_message(team->context));
    }
    team->finished++;
    move(team, m, IDLE);
    return false;
}

static hg_status visit(const hg_run_pool *pool, hg_member *member) {
    member->events += (size_t)member->flow->event_count;
    if (member->events > pool->runs->max_events) {
        return hg_fail(member->context, HG_MAX_EVENTS,
                       "The %zu events that MaxEvents allows are used up at t = %.12g.",
                       pool->runs->max_events, member->flow->t);
    }
    return pool->hooks.visit(pool->hooks.user, member);
}

static hg_status step_alone(const hg_run_pool *pool, hg_member *member) {
    HG_TRY(hg_flow_step(member->flow, member->rider.end));
    HG_TRY(hg_flow_forecast(member->flow, member->rider.end));
    return visit(pool, member);
}

static void walk(crew *team, int m) {
    hg_member *const member = team->members[m];
    for (int i = 0; i < BURST && !team->late; i++) {
        if (team->lanes != NULL && hg_rider_wants_lane(team->lanes, &member->rider)) {
            move(team, m, WAITING);
            return;
        }
        count_work(team, 1);
        if (!goes_on(team, m, step_alone(team->pool, member), HG_FAILED)) {
            return;
        }
    }
}

/* False if no run is left. */
static bool begin_run(crew *team) {
    hg_run_pool *const pool = team->pool;
    size_t run = 0;
#ifdef _OPENMP
#pragma omp critical(hg_begin_run)
#endif
    {
        run = pool->next;
        pool->next += run < pool->count;
    }
    if (run == pool->count) {
        return false;
    }
    const int m = hg_first_bit(team->at[IDLE]);
    hg_member *const member = team->members[m];
    *member = (hg_member){
        .run = run,
        .label = run,
        .context = team->context,
        .flow = member->flow,
        .parameters = member->parameters,
        .rider = {.flow = member->flow, .end = INFINITY, .wake = INFINITY, .wake_step = SIZE_MAX},
        .memory = member->memory};
    hg_grid_parameters(pool->model, &pool->runs->grid, run, member->parameters);
    move(team, m, ALONE);
    count_work(team, 1);
    (void)goes_on(team, m, pool->hooks.begin(pool->hooks.user, member), HG_REFUSED);
    return true;
}

static void empty_lanes(crew *team) {
    for (int lane = 0; lane < HG_MOST_LANES; lane++) {
        if (team->slots[lane] >= 0) {
            hg_lanes_leave(team->lanes, lane);
            move(team, team->slots[lane], WAITING);
        }
    }
}

static void fill_lanes(crew *team) {
    while (team->at[WAITING] != 0 && team->riders < team->room) {
        const int m = hg_first_bit(team->at[WAITING]);
        team->slots[hg_lanes_board(team->lanes, &team->members[m]->rider)] = m;
        team->riders++;
        move(team, m, RIDING);
    }
}

static bool listen(void *user, int lane, hg_lane_news news, hg_status status) {
    crew *const team = user;
    const int m = team->slots[lane];
    hg_member *const member = team->members[m];
    if (news >= HG_LANE_REFUSES) {
        move(team, m, ALONE);
    }
    if (news == HG_LANE_REFUSES) {
        status = hg_rider_refused(&member->rider);
    }
    if (status == HG_OK &&
        (news == HG_LANE_SHOWS || (news == HG_LANE_REFUSES && member->rider.unseen))) {
        member->rider.unseen = false;
        status = visit(team->pool, member);
    }
    const bool stays = goes_on(team, m, status, HG_FAILED) && news < HG_LANE_REFUSES;
    team->slots[lane] = stays ? m : -1;
    team->riders -= !stays;
    return stays;
}

/* Until a rider leaves. */
static void ride(crew *team) {
    for (const int riders = team->riders; team->riders == riders && !team->late;) {
        hg_lanes_step(team->lanes, listen, team);
        count_work(team, 1);
    }
}

/* The lanes run only when they are full, or when nothing else could fill them. */
static hg_status work_slice(hg_context *context, void *arguments) {
    (void)context;
    crew *const team = arguments;
    bool runs_left = true;
    while (!team->late) {
        for (uint64_t alone = team->at[ALONE]; alone != 0; alone &= alone - 1) {
            walk(team, hg_first_bit(alone));
        }
        fill_lanes(team);
        if (team->riders < team->room && runs_left && team->at[IDLE] != 0) {
            runs_left = begin_run(team);
        } else if (team->riders == team->room || (team->riders > 0 && team->at[ALONE] == 0)) {
            ride(team);
        } else if (team->at[ALONE] == 0) {
            break;
        }
    }
    empty_lanes(team);
    return HG_OK;
}

static void work(void *user, int thread) {
    crew *const team = &((hg_run_pool *)user)->crews[thread];
    team->context = hg_context_new(NULL);
    team->status = HG_MEMORY;
    if (team->context != NULL) {
        for (int m = 0; m < team->pool->crew_size; m++) {
            team->members[m]->context = team->context;
            hg_flow_move(team->members[m]->flow, team->context);
        }
        team->status = hg_protect(team->context, work_slice, team);
        hg_context_free(team->context);
    }
}

static hg_member *new_member(const hg_run_pool *pool) {
    const hg_run_hooks *const hooks = &pool->hooks;
    const hg_flow_options options = {.rel_tol = pool->runs->rel_tol,
                                     .abs_tol = pool->runs->abs_tol,
                                     .stiff = true,
                                     .periods = hooks->periods,
                                     .orthonormal = hooks->orthonormal,
                                     .tangent = hooks->tangent,
                                     .turnings = hooks->turnings};
    hg_member *const member = HG_SCRATCH(pool->context, hg_member, 1);
    member->parameters = HG_SCRATCH(pool->context, double, pool->model->parameter_count);
    member->memory = HG_SCRATCH(pool->context, char, hooks->memory);
    member->flow = hg_flow_new(pool->context, pool->model, member->parameters, &options);
    hg_poll(pool->context);
    return member;
}

/* NaN for those that differ between the runs. */
static const double *shared_parameters(const hg_run_pool *pool) {
    const hg_sweep *const grid = &pool->runs->grid;
    double *const shared = HG_SCRATCH(pool->context, double, pool->model->parameter_count);
    for (int i = 0; i < pool->model->parameter_count; i++) {
        const hg_sweep_array *const array = &grid->parameters[i];
        bool single = true;
        for (int d = 0; array->sizes != NULL && d < grid->dimensions; d++) {
            single = single && array->sizes[d] == 1;
        }
        shared[i] = single ? array->values[0] : NAN;
    }
    return shared;
}

hg_run_pool *hg_run_pool_new(hg_context *context, const hg_model *model, const hg_runs *runs,
                             const hg_run_hooks *hooks, size_t most) {
    most = hooks->in_order || most == 0 ? 1 : most;
    const int threads = hg_thread_count(runs->grid.threads, most);
    hg_run_pool *const pool = HG_SCRATCH(context, hg_run_pool, 1);
    *pool = (hg_run_pool){.context = context,
                          .model = model,
                          .runs = runs,
                          .hooks = *hooks,
                          .threads = threads,
                          .crews = HG_SCRATCH(context, crew, threads),
                          .members = HG_SCRATCH(context, hg_member *, threads * CREW),
                          .stations = HG_SCRATCH(context, station, threads * CREW)};
    pool->members[0] = new_member(pool);
    const size_t share = (most - 1) / (size_t)threads + 1;
    pool->room = runs->lanes ? hg_lanes_for(model, share, runs->width) : 1;
    hg_lanes *const lanes =
        hg_lanes_new(context, pool->members[0]->flow, shared_parameters(pool), pool->room);
    for (int k = 0; k < threads && lanes != NULL; k++) {
        pool->crews[k].lanes = k == 0 ? lanes : hg_lanes_like(context, lanes);
    }
    pool->room = lanes != NULL ? pool->room : 1;
    const size_t size = lanes != NULL ? CREW * (size_t)pool->room / HG_MOST_LANES : 1;
    pool->crew_size = (int)(share < size ? share : size);
    for (int m = 1; m < threads * pool->crew_size; m++) {
        pool->members[m] = new_member(pool);
    }
    return pool;
}

bool hg_run_pool_has_lanes(const hg_run_pool *pool) {
    return pool->room > 1;
}

/* The runs in hand go round the threads, so that the last slow ones use them all. */
static void deal(const hg_run_pool *pool) {
    for (int k = 0; k < pool->threads; k++) {
        crew *const team = &pool->crews[k];
        *team = (crew){.pool = (hg_run_pool *)pool, .lanes = team->lanes, .room = pool->room};
        for (int lane = 0; lane < HG_MOST_LANES; lane++) {
            team->slots[lane] = -1;
        }
    }
    int dealt = 0;
    for (int s = WAITING; s >= IDLE; s--) {
        for (int m = 0; m < pool->threads * pool->crew_size; m++) {
            if (pool->stations[m] == (station)s) {
                crew *const team = &pool->crews[dealt % pool->threads];
                team->members[dealt / pool->threads] = pool->members[m];
                move(team, dealt++ / pool->threads, (station)s);
            }
        }
    }
}

static hg_status gather(const hg_run_pool *pool, size_t *finished) {
    for (int k = 0, place = 0; k < pool->threads; k++) {
        const crew *const team = &pool->crews[k];
        if (team->status != HG_OK) {
            return hg_fail(pool->context, team->status, "A thread has run out of memory.");
        }
        *finished += team->finished;
        for (int m = 0; m < pool->crew_size; m++, place++) {
            pool->members[place] = team->members[m];
            pool->stations[place] = (team->at[IDLE] >> m & 1U) != 0    ? IDLE
                                    : (team->at[ALONE] >> m & 1U) != 0 ? ALONE
                                                                       : WAITING;
        }
    }
    return HG_OK;
}

/* In runs, with the parts of those that know their end. */
static double progress_of(const hg_run_pool *pool, size_t finished) {
    double sum = (double)finished;
    for (int m = 0; m < pool->threads * pool->crew_size; m++) {
        const hg_member *const member = pool->members[m];
        sum += pool->stations[m] != IDLE ? hg_flow_share(member->flow, member->rider.end) : 0.0;
    }
    return sum;
}

hg_status hg_run_pool_run(hg_run_pool *pool, size_t count, hg_tally *tally, size_t before) {
    pool->count = count;
    pool->next = 0;
    pool->tally = tally;
    for (size_t finished = 0; finished < count;) {
        if (tally != NULL) {
            hg_set_progress(pool->context,
                            progress_of(pool, before + finished) / (double)tally->points);
        }
        hg_poll(pool->context);
        deal(pool);
        pool->slice_start = hg_seconds();
        const size_t left = count - finished;
        hg_in_parallel(left < (size_t)pool->threads ? (int)left : pool->threads, work, pool);
        HG_TRY(gather(pool, &finished));
    }
    return HG_OK;
}

hg_status hg_do_runs(hg_context *context, const hg_model *model, const hg_runs *runs,
                     const hg_run_hooks *hooks, size_t count) {
    hg_tally *const tally = hg_tally_new(context, count, "run");
    HG_TRY(hg_run_pool_run(hg_run_pool_new(context, model, runs, hooks, count), count, tally, 0));
    return hg_tally_report(context, tally);
}
