/* Pd's paths are in UTF-8, so each is turned into wide characters. Files are opened
 * here and not by Pd, which may be linked with another C runtime than ours. */
#include "disk.h"

#ifdef _WIN32
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>
#include <windows.h>

/* Sets errno from the last error of Windows, and returns false. */
static bool fail(void)
{
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
        errno = ENOENT;
        break;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
        errno = EEXIST;
        break;
    case ERROR_INSUFFICIENT_BUFFER:
    case ERROR_FILENAME_EXCED_RANGE:
        errno = ENAMETOOLONG;
        break;
    case ERROR_INVALID_NAME:
        errno = EINVAL;
        break;
    default:
        errno = EACCES;
    }
    return false;
}

/* `wide` has room for MAX_PATH characters, which is all that Windows takes. */
static bool widen(wchar_t *wide, const char *path)
{
    return MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, MAX_PATH) > 0 || fail();
}

static uint64_t from_halves(DWORD high, DWORD low)
{
    return (uint64_t)high << 32 | low;
}

FileInfo shep_look_at(const char *path)
{
    wchar_t wide[MAX_PATH];
    if (!widen(wide, path))
        return (FileInfo){.found = FOUND_UNKNOWN};
    /* A folder can be opened only with this flag. */
    HANDLE handle =
        CreateFileW(wide, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                    NULL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (handle == INVALID_HANDLE_VALUE) {
        fail();
        return (FileInfo){.found = errno == ENOENT ? FOUND_NOTHING : FOUND_UNKNOWN};
    }
    BY_HANDLE_FILE_INFORMATION info;
    const bool is_file = GetFileType(handle) == FILE_TYPE_DISK &&
                         GetFileInformationByHandle(handle, &info) &&
                         !(info.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY);
    CloseHandle(handle);
    if (!is_file)
        return (FileInfo){.found = FOUND_OTHER};
    return (FileInfo){.found = FOUND_FILE,
                      .volume = info.dwVolumeSerialNumber,
                      .number = from_halves(info.nFileIndexHigh, info.nFileIndexLow),
                      .size = from_halves(info.nFileSizeHigh, info.nFileSizeLow),
                      .changed_at =
                          (int64_t)from_halves(info.ftLastWriteTime.dwHighDateTime,
                                               info.ftLastWriteTime.dwLowDateTime),
                      .is_read_only = info.dwFileAttributes & FILE_ATTRIBUTE_READONLY};
}

FILE *shep_open_to_read(const char *path)
{
    wchar_t wide[MAX_PATH];
    return widen(wide, path) ? _wfopen(wide, L"rb") : NULL;
}

/* Here a new file takes its permissions from its folder. */
FILE *shep_create_file(const char *path, FileInfo model)
{
    (void)model;
    wchar_t wide[MAX_PATH];
    if (!widen(wide, path))
        return NULL;
    const int descriptor =
        _wopen(wide, _O_WRONLY | _O_CREAT | _O_EXCL | _O_BINARY, _S_IREAD | _S_IWRITE);
    FILE *const file = descriptor >= 0 ? _fdopen(descriptor, "wb") : NULL;
    if (descriptor >= 0 && !file) {
        _close(descriptor);
        DeleteFileW(wide);
    }
    return file;
}

bool shep_flush_to_disk(FILE *file)
{
    return fflush(file) == 0 && _commit(_fileno(file)) == 0;
}

static bool move(const char *from, const char *to, DWORD flags)
{
    wchar_t wide_from[MAX_PATH], wide_to[MAX_PATH];
    return widen(wide_from, from) && widen(wide_to, to) &&
           (MoveFileExW(wide_from, wide_to, flags) || fail());
}

bool shep_rename_file(const char *from, const char *to)
{
    return move(from, to, 0);
}

bool shep_replace_file(const char *from, const char *to)
{
    return move(from, to, MOVEFILE_REPLACE_EXISTING);
}

void shep_remove_file(const char *path)
{
    wchar_t wide[MAX_PATH];
    if (widen(wide, path))
        DeleteFileW(wide);
}

bool shep_make_folder(const char *path)
{
    wchar_t wide[MAX_PATH];
    return widen(wide, path) && (CreateDirectoryW(wide, NULL) || fail());
}

void shep_remove_folder(const char *path)
{
    wchar_t wide[MAX_PATH];
    if (widen(wide, path))
        RemoveDirectoryW(wide);
}

/* `length` is what Windows returned. It has failed if that is 0, or MAX_PATH or more.
 */
static bool narrow(char *path, size_t size, const wchar_t *wide, DWORD length)
{
    return length > 0 && length < MAX_PATH &&
           WideCharToMultiByte(CP_UTF8, 0, wide, -1, path, (int)size, NULL, NULL) > 0;
}

bool shep_find_home_folder(char *path, size_t size)
{
    wchar_t wide[MAX_PATH];
    return narrow(path, size, wide, GetEnvironmentVariableW(L"HOME", wide, MAX_PATH)) ||
           narrow(path, size, wide,
                  GetEnvironmentVariableW(L"USERPROFILE", wide, MAX_PATH));
}

bool shep_find_working_folder(char *path, size_t size)
{
    wchar_t wide[MAX_PATH];
    return narrow(path, size, wide, GetCurrentDirectoryW(MAX_PATH, wide));
}

/* Links are rare on Windows, so there the link itself is replaced. */
void shep_follow_links(char *target, size_t size, const char *path)
{
    snprintf(target, size, "%s", path);
}
#endif
