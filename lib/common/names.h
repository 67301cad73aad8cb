/* This folder is compiled into both the core and the HDF5 library, and uses only the public API. The second copy has
 * names of its own, so that the two static libraries can be linked together. */
#ifndef CCV_COMMON_NAMES_H
#define CCV_COMMON_NAMES_H

#ifdef CCV_HDF5_LIBRARY
#define ccv_earlier_path ccv_h5_earlier_path
#define ccv_file_name ccv_h5_file_name
#define ccv_file_status ccv_h5_file_status
#define ccv_find_vectors ccv_h5_find_vectors
#define ccv_finish_stream ccv_h5_finish_stream
#define ccv_folder_of ccv_h5_folder_of
#define ccv_index_begin ccv_h5_index_begin
#define ccv_index_end ccv_h5_index_end
#define ccv_index_free ccv_h5_index_free
#define ccv_index_put_mark ccv_h5_index_put_mark
#define ccv_index_read ccv_h5_index_read
#define ccv_keep_as_earlier ccv_h5_keep_as_earlier
#define ccv_last_earlier ccv_h5_last_earlier
#define ccv_read_number ccv_h5_read_number
#define ccv_series_add ccv_h5_series_add
#define ccv_series_close ccv_h5_series_close
#define ccv_series_commit ccv_h5_series_commit
#define ccv_series_find ccv_h5_series_find
#define ccv_series_keep_file ccv_h5_series_keep_file
#define ccv_series_open ccv_h5_series_open
#define ccv_sync_file ccv_h5_sync_file
#define ccv_sync_folder ccv_h5_sync_folder
#define ccv_temporary_close ccv_h5_temporary_close
#define ccv_temporary_create ccv_h5_temporary_create
#define ccv_temporary_open ccv_h5_temporary_open
#define ccv_temporary_open_stream ccv_h5_temporary_open_stream
#define ccv_temporary_rename ccv_h5_temporary_rename
#define ccv_write_number ccv_h5_write_number
#endif

#endif
