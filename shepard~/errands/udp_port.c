/* [netreceive] lets its port be shared. So a second Pd opens the same port with no
 * error, and takes the first one's messages away. A socket that does not share is
 * refused, which tells us that the port is taken. */
#include "errands.h"

#ifdef _WIN32

/* Sockets would need another library there. */
bool shep_is_port_taken(uint16_t port)
{
    (void)port;
    return false;
}

#else

#include <errno.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

bool shep_is_port_taken(uint16_t port)
{
    const struct sockaddr_in address = {.sin_family = AF_INET,
                                        .sin_port = htons(port),
                                        .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    const int probe = socket(AF_INET, SOCK_DGRAM, 0);
    if (probe < 0)
        return false;
    const bool is_taken =
        bind(probe, (const struct sockaddr *)&address, sizeof address) != 0 &&
        errno == EADDRINUSE;
    close(probe);
    return is_taken;
}

#endif
