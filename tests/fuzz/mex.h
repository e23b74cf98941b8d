/* The part of the MEX API that the gateways use, for running them without Octave. As in MATLAB,
 * characters are UTF-16, and an unset cell or field is NULL. */
#ifndef HG_TESTS_MEX_H
#define HG_TESTS_MEX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef size_t mwSize;
typedef size_t mwIndex;
typedef uint16_t mxChar;
typedef bool mxLogical;
typedef enum { mxREAL, mxCOMPLEX } mxComplexity;

typedef enum {
    mxCELL_CLASS,
    mxSTRUCT_CLASS,
    mxLOGICAL_CLASS,
    mxCHAR_CLASS,
    mxDOUBLE_CLASS,
    mxSINGLE_CLASS,
    mxINT8_CLASS,
    mxUINT8_CLASS,
    mxINT16_CLASS,
    mxUINT16_CLASS,
    mxINT32_CLASS,
    mxUINT32_CLASS,
    mxINT64_CLASS,
    mxUINT64_CLASS
} mxClassID;

enum { MOST_FIELDS = 1024 };

/* Always a matrix. */
typedef struct {
    mxClassID type;
    mwSize sizes[2];
    void *data; /* of a cell or a struct: pointers to arrays */
    void *imag;
    char **names;
    int field_count;
} mxArray;

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]);

/* host.c */
void *mxMalloc(size_t bytes);
void *mxRealloc(void *block, size_t bytes);
void mxFree(void *block);
mxArray *mxCreateNumericArray(mwSize dimensions, const mwSize *sizes, mxClassID type,
                              mxComplexity complexity);
int mxAddField(mxArray *a, const char *name);
mxArray *mxGetField(const mxArray *a, mwIndex element, const char *name);
mxArray *mxCreateString(const char *text);
int mxGetString(const mxArray *a, char *text, mwSize size);
int mexCallMATLAB(int nlhs, mxArray *plhs[], int nrhs, mxArray *prhs[], const char *name);
void mexErrMsgIdAndTxt(const char *id, const char *format, ...);

/* Calls the MEX file, and returns its first output. NULL if it raised an error, or ran so long that
 * it was interrupted. Aborts if it leaks, or if an error has no hg: identifier. */
mxArray *host_call(int count, const mxArray **inputs);
/* Frees all arrays. */
void host_clear(void);

static inline mxArray *host_matrix(mwSize rows, mwSize columns, mxClassID type) {
    return mxCreateNumericArray(2, (const mwSize[]){rows, columns}, type, mxREAL);
}

static inline mxArray *host_scalar(mxClassID type, double value) {
    mxArray *const a = host_matrix(1, 1, type);
    if (type == mxLOGICAL_CLASS) {
        *(mxLogical *)a->data = value != 0.0;
    } else {
        *(double *)a->data = value;
    }
    return a;
}

static inline size_t mxGetNumberOfElements(const mxArray *a) {
    return a->sizes[0] * a->sizes[1];
}

#define mxCreateCellMatrix(rows, columns) host_matrix(rows, columns, mxCELL_CLASS)
#define mxCreateCellArray(count, sizes) mxCreateNumericArray(count, sizes, mxCELL_CLASS, mxREAL)
#define mxCreateCharArray(count, sizes) mxCreateNumericArray(count, sizes, mxCHAR_CLASS, mxREAL)
#define mxCreateDoubleMatrix(rows, columns, complexity)                                            \
    mxCreateNumericArray(2, (const mwSize[]){rows, columns}, mxDOUBLE_CLASS, complexity)
#define mxCreateDoubleScalar(value) host_scalar(mxDOUBLE_CLASS, value)
#define mxCreateLogicalArray(count, sizes)                                                         \
    mxCreateNumericArray(count, sizes, mxLOGICAL_CLASS, mxREAL)
#define mxCreateLogicalMatrix(rows, columns) host_matrix(rows, columns, mxLOGICAL_CLASS)
#define mxCreateLogicalScalar(value) host_scalar(mxLOGICAL_CLASS, value)
/* Only room: the call that would read it never returns. */
#define mxCreateSparse(rows, columns, count, complexity)                                           \
    mxCreateDoubleMatrix((count) + (columns) + 1, 1, complexity)
#define mxCreateStructArray(rank, sizes, count, names)                                             \
    host_struct((sizes)[0], (sizes)[1], count, names)
#define mxCreateStructMatrix(rows, columns, count, names) host_struct(rows, columns, count, names)
#define mxDestroyArray(a) ((void)(a))
#define mxDuplicateArray(a) ((mxArray *)(a))
#define mxGetCell(a, index) (((mxArray **)(a)->data)[index])
#define mxGetChars(a) ((mxChar *)(a)->data)
#define mxGetClassID(a) ((a)->type)
#define mxGetClassName(a) ((void)(a), "other")
#define mxGetData(a) ((a)->data)
#define mxGetDimensions(a) ((a)->sizes)
#define mxGetFieldByNumber(a, element, k) mxGetCell(a, (element)*MOST_FIELDS + (k))
#define mxGetFieldNameByNumber(a, k) ((const char *)(a)->names[k])
#define mxGetImagData(a) ((a)->imag)
#define mxGetIr(a) ((mwIndex *)(a)->data)
#define mxGetJc(a) ((mwIndex *)(a)->data)
#define mxGetLogicals(a) ((mxLogical *)(a)->data)
#define mxGetM(a) ((a)->sizes[0])
#define mxGetN(a) ((a)->sizes[1])
#define mxGetNumberOfDimensions(a) ((void)(a), (mwSize)2)
#define mxGetNumberOfFields(a) ((a)->field_count)
#define mxGetPi(a) ((double *)(a)->imag)
#define mxGetPr(a) ((double *)(a)->data)
#define mxGetScalar(a) (*mxGetPr(a))
#define mxIsCell(a) ((a)->type == mxCELL_CLASS)
#define mxIsChar(a) ((a)->type == mxCHAR_CLASS)
#define mxIsClass(a, name) ((void)(a), false)
#define mxIsComplex(a) ((a)->imag != NULL)
#define mxIsDouble(a) ((a)->type == mxDOUBLE_CLASS)
#define mxIsEmpty(a) (mxGetNumberOfElements(a) == 0)
#define mxIsLogical(a) ((a)->type == mxLOGICAL_CLASS)
#define mxIsNumeric(a) ((a)->type >= mxDOUBLE_CLASS)
#define mxIsSparse(a) ((void)(a), false)
#define mxIsStruct(a) ((a)->type == mxSTRUCT_CLASS)
#define mxSetCell(a, index, value) (mxGetCell(a, index) = (value))
#define mxSetDimensions(a, sizes, count) ((void)(sizes), (void)(count)) /* all stay matrices */
#define mxSetFieldByNumber(a, element, k, value) (mxGetFieldByNumber(a, element, k) = (value))
#define mexCallMATLABWithTrap(...) (mexCallMATLAB(__VA_ARGS__), (mxArray *)NULL)
#define mexIsLocked() true
#define mexLock() ((void)0)

mxArray *host_struct(mwSize rows, mwSize columns, int count, const char *const *names);

#endif
