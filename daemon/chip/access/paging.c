/* SPDX-License-Identifier: MIT */
#include "paging.h"

static uint16_t page_register(const Link *link) {
    return (uint16_t)procamp_chip_page_register(link->chip);
}

static bool page_is_shared(const Link *link) {
    return link_kernel_driver(link) && procamp_chip_page_register(link->chip) >= 0;
}

static int put_back_page(Link *link, Error *error) {
    int r = link_write(link, page_register(link), &link->pages.drivers, 1, error);

    if (r < 0)
        return r;
    link->pages.is_borrowed = false;
    return 0;
}

static int find_drivers_page(Link *link, Error *error) {
    Pages *pages = &link->pages;
    uint8_t found;
    int r = link_read(link, page_register(link), &found, 1, error);

    if (r < 0)
        return r;
    /* A failed transfer has left our page selected. */
    if (pages->is_borrowed && found == pages->borrowed_for)
        return put_back_page(link, error);
    pages->is_borrowed = false;
    pages->has_moved |= found != pages->drivers;
    pages->drivers = found;
    return 0;
}

static bool is_visible(const Link *link, const Access *access) {
    const Pages *pages = &link->pages;

    if (pages->drivers == pages->ours)
        return true;
    return pages->ours == 0 && pages->drivers == INTERRUPT_PAGE &&
           access->reg + access->count <= procamp_chip_unpaged_registers(link->chip);
}

/* Returns 1 if the access is done, and 0 if it needs another page or the driver changed pages meanwhile. */
static int access_in_place(Link *link, const Access *access, Error *error) {
    int r = find_drivers_page(link, error);

    if (r < 0)
        return r;
    if (!is_visible(link, access))
        return 0;
    r = link_access(link, access, 1, error);
    if (r < 0)
        return r;
    r = find_drivers_page(link, error);
    if (r < 0)
        return r;
    return is_visible(link, access);
}

static int access_on_our_page(Link *link, const Access *access, Error *error) {
    Pages *pages = &link->pages;
    const Access accesses[] = {
        {.reg = page_register(link), .to_write = &pages->ours, .count = 1},
        *access,
        {.reg = page_register(link), .to_write = &pages->drivers, .count = 1},
    };
    Error ignored;
    int r;

    pages->is_borrowed = true;
    pages->borrowed_for = pages->ours;
    /* The Raspberry Pi's adapter cannot go on after a read. */
    r = link_access(link, accesses, access->to_read ? 2 : 3, error);
    if (r < 0) {
        find_drivers_page(link, &ignored);
        return r;
    }
    if (access->to_read)
        return put_back_page(link, error);
    pages->is_borrowed = false;
    return 0;
}

static int access_anywhere(Link *link, const Access *access, Error *error) {
    int r = access_in_place(link, access, error);

    if (r < 0)
        return r;
    if (r > 0)
        return 0;
    return access_on_our_page(link, access, error);
}

int paging_read(Link *link, uint16_t reg, uint8_t *data, size_t count, Error *error) {
    link = link_route(link, &reg);
    if (!page_is_shared(link))
        return link_read(link, reg, data, count, error);
    if (reg == page_register(link)) {
        *data = link->pages.ours;
        return 0;
    }
    return access_anywhere(link, &(Access){.reg = reg, .to_read = data, .count = count}, error);
}

int paging_write(Link *link, uint16_t reg, const uint8_t *data, size_t count, Error *error) {
    link = link_route(link, &reg);
    if (!page_is_shared(link))
        return link_write(link, reg, data, count, error);
    if (reg == page_register(link)) {
        link->pages.ours = *data;
        return 0;
    }
    return access_anywhere(link, &(Access){.reg = reg, .to_write = data, .count = count}, error);
}

int paging_glance(Link *link, uint16_t reg, uint8_t *data, size_t count, Error *error) {
    int r;

    link = link_route(link, &reg);
    if (page_is_shared(link))
        return access_in_place(link, &(Access){.reg = reg, .to_read = data, .count = count}, error);
    r = link_read(link, reg, data, count, error);
    if (r < 0)
        return r;
    return 1;
}

int paging_select_main(Link *link, Error *error) {
    const uint8_t main_page = 0;
    uint8_t page = main_page;
    int r;

    if (procamp_chip_page_register(link->chip) < 0)
        return 0;
    r = paging_read(link, page_register(link), &page, 1, error);
    if (r < 0)
        return r;
    if (page == main_page)
        return 0;
    return paging_write(link, page_register(link), &main_page, 1, error);
}
